\ x1: north
\ x2: centre
\ x3: south
\ File written by HiGHS .lp file handler
min
 obj: +3 z1 +1 z2 +1 z3 +1 z4 +3 z5 +1 z6 +1 z7 +3 z8 +1 z9 +2 z10 
st
 size: +1 x1 +1 x2 +1 x3 = +2
 open1_1: -1 x1 +1 y1_1 <= -0
 open1_2: -1 x2 +1 y1_2 <= -0
 serve1: +1 y1_1 +1 y1_2 = +1
 open2_1: -1 x1 +1 y2_1 <= -0
 open2_2: -1 x2 +1 y2_2 <= -0
 open2_3: -1 x3 +1 y2_3 <= -0
 serve2: +1 y2_1 +1 y2_2 +1 y2_3 = +1
 open3_1: -1 x1 +1 y3_1 <= -0
 open3_2: -1 x2 +1 y3_2 <= -0
 open3_3: -1 x3 +1 y3_3 <= -0
 serve3: +1 y3_1 +1 y3_2 +1 y3_3 = +1
 open4_2: -1 x2 +1 y4_2 <= -0
 open4_3: -1 x3 +1 y4_3 <= -0
 serve4: +1 y4_2 +1 y4_3 = +1
 order2: -1 z1 +1 z2 <= -0
 order3: -1 z2 +1 z3 <= -0
 order4: -1 z3 +1 z4 <= -0
 order5: -1 z4 +1 z5 <= -0
 order6: -1 z5 +1 z6 <= -0
 order7: -1 z6 +1 z7 <= -0
 order8: -1 z7 +1 z8 <= -0
 order9: -1 z8 +1 z9 <= -0
 order10: -1 z9 +1 z10 <= -0
 levels: +1 z1 +1 z2 +1 z3 +1 z4 +1 z5 +1 z6 +1 z7 +1 z8 +1 z9 +1 z10 -1 reached = -0
 worst1: +2 y1_1 +7 y1_2 -1 reached <= -0
 worst2: +5 y2_1 +4 y2_2 +10 y2_3 -1 reached <= -0
 worst3: +9 y3_1 +3 y3_2 +6 y3_3 -1 reached <= -0
 worst4: +8 y4_2 +1 y4_3 -1 reached <= -0
bounds
 x1 <= 1
 x2 <= 1
 x3 <= 1
 y1_1 <= 1
 y1_2 <= 1
 y2_1 <= 1
 y2_2 <= 1
 y2_3 <= 1
 y3_1 <= 1
 y3_2 <= 1
 y3_3 <= 1
 y4_2 <= 1
 y4_3 <= 1
 z1 <= 1
 z2 <= 1
 z3 <= 1
 z4 <= 1
 z5 <= 1
 z6 <= 1
 z7 <= 1
 z8 <= 1
 z9 <= 1
 z10 <= 1
bin
 x1
 x2
 x3
 z1
 z2
 z3
 z4
 z5
 z6
 z7
 z8
 z9
 z10
gen
semi
end
