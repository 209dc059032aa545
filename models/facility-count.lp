\ x1: north
\ x2: centre
\ x3: south
\ File written by HiGHS .lp file handler
min
 obj: +1 x1 +1 x2 +1 x3 
st
 size: +1 x1 +1 x2 +1 x3 <= +3
 open1_1: -1 x1 +1 y1_1 <= -0
 open1_2: -1 x2 +1 y1_2 <= -0
 serve1: +1 y1_1 +1 y1_2 = +1
 open2_1: -1 x1 +1 y2_1 <= -0
 open2_2: -1 x2 +1 y2_2 <= -0
 serve2: +1 y2_1 +1 y2_2 = +1
 open3_2: -1 x2 +1 y3_2 <= -0
 open3_3: -1 x3 +1 y3_3 <= -0
 serve3: +1 y3_2 +1 y3_3 = +1
 open4_3: -1 x3 +1 y4_3 <= -0
 serve4: +1 y4_3 = +1
bounds
 x1 <= 1
 x2 <= 1
 x3 <= 1
 y1_1 <= 1
 y1_2 <= 1
 y2_1 <= 1
 y2_2 <= 1
 y3_2 <= 1
 y3_3 <= 1
 y4_3 <= 1
bin
 x1
 x2
 x3
gen
semi
end
