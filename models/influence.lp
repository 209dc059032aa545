\ x1: north
\ x2: mast
\ x3: saddle
\ x4: south
\ File written by HiGHS .lp file handler
max
 obj: +49189 y1 +65637 y2 +24308 y3 +6133 y4 +8181 y5 +16323 y6 +2104 y7 +32706 y8 +8246 y9 +49317 y10 
st
 cover1: +1 x1 +1 x2 -1 y1 >= +0
 cover2: +1 x1 -1 y2 >= +0
 cover3: +1 x1 +1 x2 +1 x3 -1 y3 >= +0
 cover4: +1 x1 +1 x2 +1 x3 +1 x4 -1 y4 >= +0
 cover5: +1 x2 +1 x3 -1 y5 >= +0
 cover6: +1 x2 -1 y6 >= +0
 cover7: +1 x2 +1 x3 +1 x4 -1 y7 >= +0
 cover8: +1 x3 -1 y8 >= +0
 cover9: +1 x3 +1 x4 -1 y9 >= +0
 cover10: +1 x4 -1 y10 >= +0
 size: +1 x1 +1 x2 +1 x3 +1 x4 <= +2
bounds
 x1 <= 1
 x2 <= 1
 x3 <= 1
 x4 <= 1
 y1 <= 1
 y2 <= 1
 y3 <= 1
 y4 <= 1
 y5 <= 1
 y6 <= 1
 y7 <= 1
 y8 <= 1
 y9 <= 1
 y10 <= 1
bin
 x1
 x2
 x3
 x4
gen
semi
end
