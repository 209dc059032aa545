\ x1: early
\ x2: late
\ x3: weekend
\ x4: weekdays
\ x5: long weekend
\ x6: midweek
\ x7: thursdays
\ File written by HiGHS .lp file handler
min
 obj: +3 x1 +6 x2 +5 x3 +11 x4 +7 x5 +4 x6 +2.5 x7 
st
 cover1: +1 x1 +1 x4 +1 x5 >= +1
 cover2: +1 x1 +1 x4 +1 x6 >= +1
 cover3: +1 x1 +1 x4 +1 x5 >= +1
 cover4: +1 x2 +1 x4 +1 x6 >= +1
 cover5: +1 x2 +1 x4 +1 x7 >= +1
 cover6: +1 x3 +1 x5 >= +1
 cover7: +1 x3 +1 x5 >= +1
bounds
 x1 <= 1
 x2 <= 1
 x3 <= 1
 x4 <= 1
 x5 <= 1
 x6 <= 1
 x7 <= 1
bin
 x1
 x2
 x3
 x4
 x5
 x6
 x7
gen
semi
end
