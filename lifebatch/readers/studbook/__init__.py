"""A studbook's animals and events, from plain tables or a SPARKS export."""
