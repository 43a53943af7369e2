Minimize
 obj: 2e7 n1 + 4e7 n2 + 22000 a1 + 7700 a2 + 5e6 sa + 450 b1 + 150 b2 + 1e5 sb
Subject To
 c1: a1 - 90 n1 <= 0
 c2: a2 - 30 n2 <= 0
 da: a1 + a2 + sa = 1168
 c3: b1 - 30 n1 <= 0
 c4: b2 - 0.0001 n2 <= 0
 db: b1 + b2 + sb = 4200
 co2: 2.3e-5 a1 + 3.5e-4 a2 + 4.5e-7 b1 + 7e-6 b2 <= 4
Bounds
 n1 <= 1e12
 n2 <= 1e12
 a1 <= 1e12
 a2 <= 1e12
 b1 <= 1e12
 b2 <= 1e12
General
 n1 n2
End
