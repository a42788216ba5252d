"""suppliers"""

from kbest_app import frame

frame.begin("Suppliers")
