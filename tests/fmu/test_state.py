"""Saving, restoring and resetting."""

import numpy as np
import pytest
from fmpy.fmi1 import FMICallException

from tests.fmu.host import Host


def test_a_rollback_equals_an_unbroken_run_and_so_do_its_bytes_in_a_new_process(house_folder):
    with Host(house_folder) as host, Host(house_folder) as other:
        host.start().run(30)
        unbroken = host.run(48)

        host.fmu.reset()
        host.start().run(30)
        state, saved, time = host.fmu.getFMUstate(), host.save(), host.time
        host.set({"ctrl.comfort.u": 25})
        assert not np.array_equal(host.run(24), unbroken[:24])
        host.fmu.setFMUstate(state)
        host.fmu.freeFMUstate(state)
        host.time = time
        np.testing.assert_array_equal(host.run(48), unbroken)

        other.restore(saved, time)  # Each instance has a process of its own.
        np.testing.assert_array_equal(other.run(48), unbroken)


def test_a_state_brings_its_parameters_and_the_inputs_set_since_the_last_step(rooms):
    rooms.start(500, {"branch.inlet.flow_m3_h": 20}).run(2)
    rooms.set({"weather.T": -10})
    saved, time = rooms.save(), rooms.time
    expected = rooms.run(3)
    rooms.fmu.reset()
    rooms.start()
    rooms.set({"weather.T": 30})
    rooms.restore(saved, time)
    np.testing.assert_array_equal(rooms.run(3), expected)


def test_reset_forgets_inputs_and_parameters(rooms):
    first = rooms.start().run(2)
    rooms.fmu.reset()
    rooms.start(100, {"zone.living.temperature_C": 10, "weather.T": 0}).run(1)
    rooms.fmu.reset()
    np.testing.assert_array_equal(rooms.start().run(2), first)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda saved: saved[:-1], "truncated or corrupt"),
        (lambda saved: saved[:90] + bytes([saved[90] ^ 1]) + saved[91:], "truncated or corrupt"),
        (lambda saved: b"anything else", "not a saved state"),
    ],
)
def test_damaged_bytes_are_refused_and_the_run_goes_on(rooms, damage, cause):
    saved = rooms.start().save()
    expected = rooms.run(2)
    rooms.restore(saved, 0)
    with pytest.raises(FMICallException):
        rooms.restore(damage(saved), 0)
    assert cause in rooms.log
    np.testing.assert_array_equal(rooms.run(2), expected)


def test_the_state_of_another_fmu_is_refused(rooms, house_folder):
    with Host(house_folder) as house, pytest.raises(FMICallException):
        house.restore(rooms.start().save(), 0)
    assert "saved by another FMU" in house.log
