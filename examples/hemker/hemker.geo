// (-3, 9) x (-3, 3) less the unit disc. Two strips along y = 1 and y = -1 hold the layers.
//   gmsh -2 hemker.geo                          long rectangles in the strips
//   gmsh -2 hemker.geo -setnumber aligned 0     triangles of side 0.02 that ignore the wind
DefineConstant[aligned = 1];
far = 0.6;
fine = 0.02;

Point(1) = {-3, -3, 0, far};
Point(2) = {9, -3, 0, far};
Point(3) = {9, 3, 0, far};
Point(4) = {-3, 3, 0, far};

Point(5) = {0, 0, 0};
Point(6) = {1, 0, 0, 0.15};
Point(7) = {0, 1, 0, fine / 2};
Point(8) = {-1, 0, 0, 0.08};
Point(9) = {0, -1, 0, fine / 2};
Circle(1) = {6, 5, 7};
Circle(2) = {7, 5, 8};
Circle(3) = {8, 5, 9};
Circle(4) = {9, 5, 6};

For k In {1:2}
  n = 10 * k;
  y = 2 * k - 3;
  Point(n + 1) = {0.6, y - 0.15, 0, fine};
  Point(n + 2) = {9, y - 0.15, 0, fine};
  Point(n + 3) = {9, y + 0.15, 0, fine};
  Point(n + 4) = {0.6, y + 0.15, 0, fine};
  Line(n + 1) = {n + 1, n + 2};
  Line(n + 2) = {n + 2, n + 3};
  Line(n + 3) = {n + 3, n + 4};
  Line(n + 4) = {n + 4, n + 1};
  Curve Loop(k) = {n + 1:n + 4};
  Plane Surface(k) = {k};

  // Fine cells where a layer leaves the cylinder and has not yet reached its strip.
  Field[k] = Box;
  Field[k].XMin = -0.25;
  Field[k].XMax = 0.6;
  Field[k].YMin = y - 0.03;
  Field[k].YMax = y + 0.03;
  Field[k].VIn = fine / 2;
  Field[k].VOut = far;
  Field[k].Thickness = 1.5;

  If (aligned)
    Transfinite Curve{n + 1, -(n + 3)} = 16 Using Progression 1.25;
    Transfinite Curve{n + 2, n + 4} = 25;
    Transfinite Surface{k};
    Recombine Surface{k};
  EndIf
EndFor
Field[3] = Min;
Field[3].FieldsList = {1, 2};
Background Field = 3;

Line(5) = {1, 2};
Line(6) = {2, 12};
Line(7) = {13, 22};
Line(8) = {23, 3};
Line(9) = {3, 4};
Line(10) = {4, 1};
If (aligned)
  Transfinite Curve{6, 7, 8} = 4;
EndIf
Curve Loop(3) = {5, 6, -11, -14, -13, 7, -21, -24, -23, 8, 9, 10};
Curve Loop(4) = {1:4};
Plane Surface(3) = {3, 4};

Physical Curve("inlet") = {10};
Physical Curve("outlet") = {6, 7, 8, 12, 22};
Physical Curve("sides") = {5, 9};
Physical Curve("cylinder") = {1:4};
Physical Surface("air") = {1:3};
