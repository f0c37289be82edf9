"""liquefaction"""
