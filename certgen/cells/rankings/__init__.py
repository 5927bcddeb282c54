"""Committee monotonicity: does every election have a ranking whose prefixes are all stable?"""
