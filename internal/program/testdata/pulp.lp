\* t *\
Maximize
OBJ: e1 - w + 3 x__1_ + y - 0.333333333333 z
Subject To
_C1: - x__1_ + z >= -1e-05
_C2: - u + w + z = 1.25
_dummy: __dummy = 0
_C3: __dummy <= 1
cap: x__1_ + y <= 2.5
Bounds
 e1 = 2
 -2 <= w
 x__1_ <= 4
 -inf <= y <= -1
 z free
End
