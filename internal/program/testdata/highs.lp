\ File written by HiGHS .lp file handler
max
 obj: +3 x +1 y -0.25 z -1 w  +7
st
 cap: +1 x +1 y <= +2.5
 r: -1 x +1 z >= -1
 q: +1 z +1 w = +1.25
 n: <= +1
bounds
 x <= 4
 -inf <= y <= -1
 z free
 -2 <= w
end
