var sig On {}
enum Mode { Fast }
sig G {}
fact { /* é😀 */ always all o: On | o in On' until some G }
//@ tokens "On:type.declaration.mutable " "Fast:enumMember" "always:keyword.temporal o:variable.declaration On:type.mutable " "':keyword.temporal until:keyword.temporal G:type.readonly"
