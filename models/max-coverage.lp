\ x1: ridge
\ x2: church
\ x3: silo
\ x4: quarry
\ x5: water tower
\ x6: school
\ File written by HiGHS .lp file handler
max
 obj: +420 y1 +1150 y2 +310 y3 +870 y4 +640 y5 +530 y6 +150 y7 +260 y8 
st
 cover1: +1 x1 +1 x2 -1 y1 >= +0
 cover2: +1 x1 +1 x2 +1 x6 -1 y2 >= +0
 cover3: +1 x1 +1 x3 -1 y3 >= +0
 cover4: +1 x1 +1 x3 -1 y4 >= +0
 cover5: +1 x2 +1 x5 -1 y5 >= +0
 cover6: +1 x3 +1 x4 -1 y6 >= +0
 cover7: +1 x4 +1 x5 -1 y7 >= +0
 cover8: +1 x5 +1 x6 -1 y8 >= +0
 size: +1 x1 +1 x2 +1 x3 +1 x4 +1 x5 +1 x6 <= +2
bounds
 x1 <= 1
 x2 <= 1
 x3 <= 1
 x4 <= 1
 x5 <= 1
 x6 <= 1
 y1 <= 1
 y2 <= 1
 y3 <= 1
 y4 <= 1
 y5 <= 1
 y6 <= 1
 y7 <= 1
 y8 <= 1
bin
 x1
 x2
 x3
 x4
 x5
 x6
gen
semi
end
