"""Briot and Arakelian (2016): a book chapter that restates briot2012 and briot2009."""
