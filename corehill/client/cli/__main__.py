from corehill.client.cli import main

main()
