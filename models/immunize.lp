\ x1: north
\ x2: mast
\ x3: saddle
\ x4: south
\ File written by HiGHS .lp file handler
min
 obj: +24805 a1_2 +18275 a2_2 +18275 a2_3 +6147 a3_2 +6147 a3_3 +6147 a3_4 
st
 size: +1 x1 +1 x2 +1 x3 +1 x4 = +1
 enter1_2: +1 x2 +1 a1_2 >= +1
 enter2_2: +1 x2 +1 a2_2 >= +1
 pass2_2_3: +1 x3 -1 a2_2 +1 a2_3 >= +0
 enter3_2: +1 x2 +1 a3_2 >= +1
 pass3_2_3: +1 x3 -1 a3_2 +1 a3_3 >= +0
 pass3_3_4: +1 x4 -1 a3_3 +1 a3_4 >= +0
bounds
 x1 = 0
 x2 <= 1
 x3 <= 1
 x4 <= 1
 a1_2 <= 1
 a2_2 <= 1
 a2_3 <= 1
 a3_2 <= 1
 a3_3 <= 1
 a3_4 <= 1
bin
 x2
 x3
 x4
gen
 x1
semi
end
