"""vibration"""
