"""Workers on other hosts, through Procrastinate. Importing any module here needs the `postgres` extra.

The server gives each job to one named worker that has a free slot and knows its rules. So nothing waits in
PostgreSQL, and the order of play stays the scheduler's.
"""
