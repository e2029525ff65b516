"""Why has the position changed since last time?"""
