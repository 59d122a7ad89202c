import weakref
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from fleet_design.model import Lane, SiteGraph
from fleet_design.travel import router_for
from fleet_design.travel.cache import Cache
from support import grid, mission, robot_type


class Costly:
    pass


def test_types_that_cross_the_same_ground_share_a_router_while_the_map_is_unchanged():
    rover = robot_type(radius=0.2)
    router = router_for(mission(map=grid("..#. ....")), rover)
    assert router_for(mission(map=grid("..#. ....")), replace(rover, name="b", speed=3)) is router
    assert router_for(mission(map=grid(".#.. ....")), rover) is not router
    assert router_for(mission(map=grid("..#. ....")), replace(rover, radius=0.3)) is not router


def test_types_share_a_graphs_router_unless_its_lanes_tell_them_apart():
    nodes = {"a": (0, 0), "b": (1, 0)}
    site = mission(graph=SiteGraph(nodes, (Lane("a", "b", frozenset(["tug"])),)))
    router = router_for(site, robot_type())
    assert router_for(site, robot_type("other", speed=2, radius=1)) is router
    assert router_for(site, robot_type("tug")) is not router
    nodes["b"] = (2, 0)
    assert router_for(site, robot_type()) is not router


def test_the_least_recently_used_is_let_go_unless_somebody_holds_it():
    cache = Cache(capacity=2)
    held = cache.get("held", Costly, 1)
    old, used = (weakref.ref(cache.get(key, Costly, 1)) for key in ("old", "used"))
    cache.get("new", Costly, 1)
    assert old() is None
    assert used() is not None
    assert cache.get("held", Costly, 1) is held


def test_threads_that_ask_at_once_get_one_router():
    site = mission(map=grid("...#. ..... .#..."))
    with ThreadPoolExecutor(4) as pool:
        routers = set(pool.map(lambda _: router_for(site, robot_type(radius=0.11)), range(8)))
    assert len(routers) == 1


def test_a_router_that_is_let_go_frees_its_memory_at_once(monkeypatch):
    monkeypatch.setattr("fleet_design.travel.routers._CACHE", Cache(capacity=0))
    router = router_for(mission(map=grid("..#. ....")), robot_type())
    router.route((0.5, 1.5), (3.5, 1.5))
    reference = weakref.ref(router)
    del router
    router_for(mission(map=grid("....")), robot_type())
    assert reference() is None
