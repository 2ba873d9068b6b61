*SENSE:Maximize
NAME          t
ROWS
 N  OBJ
 L  cap
 G  _C1
 E  _C2
 L  _C3
COLUMNS
    e1        OBJ        1.000000000000e+00
    u         _C2       -1.000000000000e+00
    w         _C2        1.000000000000e+00
    w         OBJ       -1.000000000000e+00
    x__1_     cap        1.000000000000e+00
    x__1_     _C1       -1.000000000000e+00
    x__1_     OBJ        3.000000000000e+00
    y         cap        1.000000000000e+00
    y         OBJ        1.000000000000e+00
    z         _C1        1.000000000000e+00
    z         _C2        1.000000000000e+00
    z         OBJ       -3.333333333333e-01
RHS
    RHS       cap        2.500000000000e+00
    RHS       _C1       -1.000000000000e-05
    RHS       _C2        1.250000000000e+00
    RHS       _C3        1.000000000000e+00
BOUNDS
 FX BND       e1         2.000000000000e+00
 LO BND       w         -2.000000000000e+00
 UP BND       x__1_      4.000000000000e+00
 MI BND       y       
 UP BND       y         -1.000000000000e+00
 FR BND       z       
ENDATA
