// A trace of ten states in which atoms come and go, with numbers, constants and a ternary field.
enum Status { Waiting, Riding, Delivered }
sig Stop { road: one Stop }
var sig Parcel { var status: one Status, var goal: one Stop }
one sig Van { var at: one Stop, var load: Parcel -> lone Stop, var trips: one Int }

fact { all s: Stop | Stop in s.^road }
fact { no Parcel and Van.trips = 0 }

pred same { status' = status and goal' = goal and load' = load }
pred drive { Van.at' = Van.at.road and trips' = trips and same }
pred post { no Parcel and one Parcel' and Parcel'.status' = Waiting and Parcel'.goal' = Van.at.road.road and at' = at and no load' and trips' = trips }
pred pick { Parcel.status = Waiting and status' = Parcel -> Riding and Van.load' = Parcel -> Van.at and goal' = goal and at' = at and trips' = trips }
pred drop { Parcel.status = Riding and Parcel.goal = Van.at and status' = Parcel -> Delivered and no load' and goal' = goal and at' = at and Van.trips' = 1 }
pred forget { no Parcel' and at' = at and trips' = trips }

run Round { post; pick; drive; drive; drop; forget; always drive } for 1 but exactly 4 Stop, 10 steps
