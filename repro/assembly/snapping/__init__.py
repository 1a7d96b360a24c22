"""Making a geometry exact that rounded coordinates have left just short of a special form."""
