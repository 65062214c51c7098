// Thirty atoms and no time.
sig Department {}
sig Teacher { member: one Department, age: one Int }
sig Course { teacher: one Teacher, needs: lone Course }
sig Student { takes: some Course }
sig Tutor in Student {}

run Campus {
  Teacher.member = Department and Course.teacher = Teacher and Student.takes = Course
  no c: Course | c in c.^needs
  #needs = 3 and #Tutor = 2
  all s: Student | #s.takes <= 2
  all c: Course | #takes.c <= 3
  all t: Teacher | t.age > 25
} for exactly 3 Department, exactly 6 Teacher, exactly 9 Course, exactly 12 Student, 7 Int
