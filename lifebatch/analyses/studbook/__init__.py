"""`studbook`: product-limit life tables from zoo records."""
