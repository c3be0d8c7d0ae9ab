"""Growth curves: the models, their least-squares fit, its bootstrap and tests between fits."""
