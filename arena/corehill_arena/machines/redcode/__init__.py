"""Redcode: Core War by the ICWS '94 draft, with the extensions of pMARS 0.9.2."""
