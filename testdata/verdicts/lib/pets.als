module lib/pets[Kind]
abstract sig Pet extends Kind {}
sig Cat, Dog extends Pet {}
