"""How pumps are shown: their names, colours and charts, and the catalogue form."""
