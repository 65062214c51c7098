module lib/vault[S]
open trace[S]
private sig Vault { privateKey, spare: set S }
one /* private to this file */ private sig Owner {}
pred stocked { F some spare and G some privateKey and some Owner }
