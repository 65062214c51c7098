module lib/animals
abstract sig Animal {}
sig Wild extends Animal {}
