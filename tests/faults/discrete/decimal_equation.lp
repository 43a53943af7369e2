Maximize
 obj: + 3 x0 + 5 x1 + 100 x2
Subject To
 r0: + 0.2 x0 + 0.1 x1 + 1000000 x2 = 1000000.4
Bounds
 0 <= x0 <= 8
 0 <= x1 <= 7
 0 <= x2 <= 1
Generals
 x0 x1 x2
End
