\* Problem: m *\

Maximize
 goal: + x(0) + 3 x(~1) + y - 0.25 z - w + f
\* constant term = 7 *\

Subject To
 cap: + x(~1) + y <= 2.5
 r: - x(0) + z - ~r_3 = -1
 q: + z + w = 1.25
 n: 0 x(0) <= 1

Bounds
 0 <= ~r_3 <= 4
 0 <= x(0) <= 4
 0 <= x(~1) <= 4
 -Inf <= y <= -1
 z free
 w >= -2
 f = 2

End
