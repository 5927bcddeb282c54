"""Does it satisfy JR, PJR, EJR, FJR, PJR+ or EJR+?"""
