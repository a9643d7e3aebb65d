"""import-linter keeps the test folders apart, but its patterns cannot match part of a module's name."""

import grimp


def test_nothing_imports_a_test_module():
    graph = grimp.build_graph("tests", cache_dir=None)
    test_modules = [module for module in graph.modules if module.rpartition(".")[2].startswith("test_")]
    assert len(test_modules) > 100
    importers = {module: graph.find_modules_that_directly_import(module) for module in test_modules}
    assert not {module: found for module, found in importers.items() if found}, "use a helper module"
