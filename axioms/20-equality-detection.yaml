number: 20
name: Detection of equalities
formula: x = y ∨ (x - y ≥ 0 ∧ y - x ≥ 0) ⇒ ¬dif(x, y)
statement: >-
  Terms that are unified, or that the linear constraints force to be equal, make `dif` false.
conditions: []
queries:
  - query: X = Y, dif(X,Y)
    answers: []
  - query: gelin(X,Y), gelin(Y,X), dif(X,Y)
    answers: []
steps:
  - given: X - Y >= 0, Y - X >= 0
    derive: notdif(X,Y)
    forged:
      - forgery: a bound moved by one step
        given: X - Y >= 0, Y - X + 1 >= 0
        refused: the conclusion does not follow from the premises
      - forgery: a wrong multiplier
        given: X - 2*Y >= 0, 2*Y - X >= 0
        refused: the conclusion does not follow from the premises
      - forgery: a missing premise
        given: X - Y >= 0
        refused: the conclusion does not follow from the premises
      - forgery: a fact from a closed branch
        closed: Y - X >= 0
        refused: it cites a fact that is not live
  - given: dif(X,Y), notdif(Y,X)
    derive: "false"
    forged:
      - forgery: another pair
        given: dif(X,Z), notdif(Y,X)
        refused: "it lacks a premise: dif and notdif of the same terms"
