// A section through a hot plate, in metres: an aluminium plate with three heaters, on a steel base with a water channel.
// gmsh -2 hot-plate.geo
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 0.12, 0.015};
Disk(2) = {0.03, 0.007, 0, 0.004};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
Rectangle(4) = {0, 0.015, 0, 0.12, 0.015};
For k In {0:2}
  Disk(5 + k) = {0.02 + 0.04 * k, 0.0215, 0, 0.004};
EndFor
BooleanFragments{Surface{3:7}; Delete;}{}

e = 1e-5;
plate() = Surface In BoundingBox{-e, 0.015 - e, -e, 0.12 + e, 0.03 + e, e};
plate() -= {5:7};
Physical Surface("steel") = {3};
Physical Surface("aluminium") = plate();
Physical Surface("heaters") = {5:7};
Physical Curve("top") = Curve In BoundingBox{-e, 0.03 - e, -e, 0.12 + e, 0.03 + e, e};
Physical Curve("cooled") = Curve In BoundingBox{0.026 - e, 0.003 - e, -e, 0.034 + e, 0.011 + e, e};
Mesh.MeshSizeMax = 0.003;
