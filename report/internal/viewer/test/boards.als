// Three ways to write a board.
abstract sig Digit { cell: Digit -> one Digit }
one sig D1, D2, D3, D4 extends Digit {}
one sig Board { rooks: Int -> Int }
sig Queen { row, col: one Int }

fact Sudoku {
  all d: Digit | Digit.(d.cell) = Digit and d.(Digit.cell) = Digit
  let low = D1 + D2, high = D3 + D4 | low.(low.cell) = Digit and high.(low.cell) = Digit and low.(high.cell) = Digit and high.(high.cell) = Digit
}
fact Rooks { Board.rooks = 0 -> 2 + 1 -> 0 + 2 -> 1 }
fact Queens { ~row.col = 0 -> 1 + 1 -> 3 + 2 -> 0 + 3 -> 2 }
run Boards {} for exactly 4 Queen
