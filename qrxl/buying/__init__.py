"""What a buyer asks around the optimum: why, what if, at what price, from whom."""
