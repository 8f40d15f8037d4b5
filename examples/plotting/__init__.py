"""Draws the CSV files of kinmix. It computes no physics."""
