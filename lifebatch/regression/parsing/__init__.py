"""From a file to the printouts in it, and from each to its figures. A row is known by its shape and its neighbours."""
