\ x1: north
\ x2: mast
\ x3: saddle
\ x4: south
\ File written by HiGHS .lp file handler
max
 obj: +1 zs_1 +1 z1_2 +1.75 zs_2 +1 z2_3 +1.875 z1_3 +1.875 zs_3 +1 z3_4 +1.625 z2_4 +2.3125 z1_4 +1.46875 zs_4 +0.25 z3_t +0.625 z2_t +1.21875 z1_t 
st
 size: +1 x1 +1 x2 +1 x3 +1 x4 = +2
 start: +1 zs_1 +1 zs_2 +1 zs_3 +1 zs_4 +1 zs_t = +1
 enter1: -1 x1 +1 zs_1 = -0
 leave1: -1 x1 +1 z1_2 +1 z1_3 +1 z1_4 +1 z1_t = -0
 enter2: -1 x2 +1 z1_2 +1 zs_2 = -0
 leave2: -1 x2 +1 z2_3 +1 z2_4 +1 z2_t = -0
 enter3: -1 x3 +1 z2_3 +1 z1_3 +1 zs_3 = -0
 leave3: -1 x3 +1 z3_4 +1 z3_t = -0
 enter4: -1 x4 +1 z3_4 +1 z2_4 +1 z1_4 +1 zs_4 = -0
 leave4: -1 x4 +1 z4_t = -0
bounds
 x1 <= 1
 x2 <= 1
 x3 <= 1
 x4 <= 1
 zs_1 <= 1
 z1_2 <= 1
 zs_2 <= 1
 z2_3 <= 1
 z1_3 <= 1
 zs_3 <= 1
 z3_4 <= 1
 z2_4 <= 1
 z1_4 <= 1
 zs_4 <= 1
 z4_t <= 1
 z3_t <= 1
 z2_t <= 1
 z1_t <= 1
 zs_t <= 1
bin
 x1
 x2
 x3
 x4
gen
semi
end
