sig A { f: set A }
fact { no A or some A.f } //@ select "A.‸f" "=«f»«A.f»«some A.f»«no A or some A.f»«{ no A or some A.f }»«fact { no A or some A.f }»"
