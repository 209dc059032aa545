\ x1: quay
\ x2: crossroads
\ x3: beach
\ File written by HiGHS .lp file handler
min
 obj: +350 y1_2 +850 y1_3 +80 y2_1 +60 y2_2 +260 y2_3 +240 y3_1 +150 y3_2 +270 y3_3 +130 y4_1 +60 y4_2 +40 y4_3 +680 y5_1 +400 y5_2 
st
 size: +1 x1 +1 x2 +1 x3 = +2
 open1_1: -1 x1 +1 y1_1 <= -0
 open1_2: -1 x2 +1 y1_2 <= -0
 open1_3: -1 x3 +1 y1_3 <= -0
 serve1: +1 y1_1 +1 y1_2 +1 y1_3 = +1
 open2_1: -1 x1 +1 y2_1 <= -0
 open2_2: -1 x2 +1 y2_2 <= -0
 open2_3: -1 x3 +1 y2_3 <= -0
 serve2: +1 y2_1 +1 y2_2 +1 y2_3 = +1
 open3_1: -1 x1 +1 y3_1 <= -0
 open3_2: -1 x2 +1 y3_2 <= -0
 open3_3: -1 x3 +1 y3_3 <= -0
 serve3: +1 y3_1 +1 y3_2 +1 y3_3 = +1
 open4_1: -1 x1 +1 y4_1 <= -0
 open4_2: -1 x2 +1 y4_2 <= -0
 open4_3: -1 x3 +1 y4_3 <= -0
 serve4: +1 y4_1 +1 y4_2 +1 y4_3 = +1
 open5_1: -1 x1 +1 y5_1 <= -0
 open5_2: -1 x2 +1 y5_2 <= -0
 open5_3: -1 x3 +1 y5_3 <= -0
 serve5: +1 y5_1 +1 y5_2 +1 y5_3 = +1
 capacity1: -6 x1 +5 y1_1 +2 y2_1 +3 y3_1 +1 y4_1 +4 y5_1 <= -0
 capacity2: -10 x2 +5 y1_2 +2 y2_2 +3 y3_2 +1 y4_2 +4 y5_2 <= -0
 capacity3: -7 x3 +5 y1_3 +2 y2_3 +3 y3_3 +1 y4_3 +4 y5_3 <= -0
bounds
 x1 <= 1
 x2 <= 1
 x3 <= 1
 y1_1 <= 1
 y1_2 <= 1
 y1_3 <= 1
 y2_1 <= 1
 y2_2 <= 1
 y2_3 <= 1
 y3_1 <= 1
 y3_2 <= 1
 y3_3 <= 1
 y4_1 <= 1
 y4_2 <= 1
 y4_3 <= 1
 y5_1 <= 1
 y5_2 <= 1
 y5_3 <= 1
bin
 x1
 x2
 x3
 y1_1
 y1_2
 y1_3
 y2_1
 y2_2
 y2_3
 y3_1
 y3_2
 y3_3
 y4_1
 y4_2
 y4_3
 y5_1
 y5_2
 y5_3
gen
semi
end
