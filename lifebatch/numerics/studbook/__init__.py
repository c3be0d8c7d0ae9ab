"""Product-limit life tables from animals' histories, after ZIMS report ZR-047 (2005)."""
