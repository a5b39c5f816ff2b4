"""What every method shares: samples, equations, fits, findings and the interface of a life model.

It uses nothing but the study.
"""
