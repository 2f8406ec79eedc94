"""WSDOT's project datum."""
