* Problem:    m
* Class:      LP
* Rows:       5
* Columns:    6
* Non-zeros:  12
* Format:     Fixed MPS
*
NAME          m
ROWS
 N  goal
 L  cap
 E  r
 E  q
 L  n
COLUMNS
    x[0]      goal                 1   r                   -1
    x[-1]     goal                 3   cap                  1
    y         goal                 1   cap                  1
    z         goal             -0.25   r                    1
    z         q                    1
    w         goal                -1   q                    1
    f         goal                 1
RHS
    RHS1      cap                2.5   r                   -1
    RHS1      q                 1.25   n                    1
RANGES
    RNG1      r                    4
BOUNDS
 UP BND1      x[0]                 4
 UP BND1      x[-1]                4
 MI BND1      y       
 UP BND1      y                   -1
 FR BND1      z       
 LO BND1      w                   -2
 FX BND1      f                    2
ENDATA
