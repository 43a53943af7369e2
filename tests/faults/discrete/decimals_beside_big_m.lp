Maximize
 obj: + 5 x0 + 1 x1 + 100 x2
Subject To
 r0u: + 0.1 x0 + 19.99 x1 + 1000000 x2 <= 1000000.1
Bounds
 0 <= x0 <= 9
 0 <= x1 <= 6
 0 <= x2 <= 1
Generals
 x0 x1 x2
End
