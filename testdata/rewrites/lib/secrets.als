module lib/secrets[S]
open trace[S]
private sig Hidden { known: set S }
private enum Level { Low, High }
private fun chosen: set Hidden { Hidden }
pred leaks { F some chosen & known and Low != High }
