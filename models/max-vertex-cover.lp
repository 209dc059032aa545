\ x1: Ana
\ x2: Atlas
\ x3: Birds
\ x4: Comets
\ x5: Ben
\ x6: Cai
\ x7: Dee
\ x8: Dunes
\ x9: Eli
\ File written by HiGHS .lp file handler
max
 obj: +6 y1 +6 y2 +1 y3 +4 y4 +4 y5 +3 y6 +5 y7 +2 y8 +2 y9 
st
 cover1: +1 x1 +1 x2 -1 y1 >= +0
 cover2: +1 x1 +1 x3 -1 y2 >= +0
 cover3: +1 x1 +1 x4 -1 y3 >= +0
 cover4: +1 x2 +1 x5 -1 y4 >= +0
 cover5: +1 x3 +1 x6 -1 y5 >= +0
 cover6: +1 x4 +1 x7 -1 y6 >= +0
 cover7: +1 x7 +1 x8 -1 y7 >= +0
 cover8: +1 x8 +1 x9 -1 y8 >= +0
 cover9: +1 x4 +1 x9 -1 y9 >= +0
 size: +1 x1 +1 x2 +1 x3 +1 x4 +1 x5 +1 x6 +1 x7 +1 x8 +1 x9 <= +3
bounds
 x1 <= 1
 x2 <= 1
 x3 <= 1
 x4 <= 1
 x5 <= 1
 x6 <= 1
 x7 <= 1
 x8 <= 1
 x9 <= 1
 y1 <= 1
 y2 <= 1
 y3 <= 1
 y4 <= 1
 y5 <= 1
 y6 <= 1
 y7 <= 1
 y8 <= 1
 y9 <= 1
bin
 x1
 x2
 x3
 x4
 x5
 x6
 x7
 x8
 x9
gen
semi
end
