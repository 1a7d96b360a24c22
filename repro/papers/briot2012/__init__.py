"""Briot and Arakelian (2012): a four-bar balanced by an added RRR or RRP Assur group."""
