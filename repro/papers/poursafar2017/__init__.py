"""Poursafar and Vahabi (2017): a parallel manipulator on three balanced parallelogram legs."""
