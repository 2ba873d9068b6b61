NAME        c
OBJSENSE
  MAX
ROWS
 N  obj     
 L  cap     
 G  r       
 E  q       
 L  n       
COLUMNS
    x         obj       3
    x         cap       1
    x         r         -1
    y         obj       1
    y         cap       1
    z         obj       -0.25
    z         r         1
    z         q         1
    w         obj       -1
    w         q         1
    u         obj       0
RHS
    RHS_V     obj       -7
    RHS_V     cap       2.5
    RHS_V     r         -1
    RHS_V     q         1.25
    RHS_V     n         1
BOUNDS
 UP BOUND     x         4
 MI BOUND     y       
 UP BOUND     y         -1
 FR BOUND     z       
 LO BOUND     w         -2
ENDATA
