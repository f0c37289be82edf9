"""lining"""
