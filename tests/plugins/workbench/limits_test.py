"""Programs that run away."""

import json
import time
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from served import WORDS, ServedTest

ENDLESS = "while true do 1 end"


def children_of(process):
    return Path(f"/proc/{process}/task/{process}/children").read_text().split()


class Limits(ServedTest):
    def setUp(self):
        super().setUp()
        self.make_corpus()
        self.pool = ThreadPoolExecutor(8)
        self.addCleanup(self.pool.shutdown)

    def await_workers(self, count):
        (fork_server,) = children_of(self.server.pid)
        deadline = time.monotonic() + 30
        while len(children_of(fork_server)) != count:
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.01)

    def test_time_and_memory(self):
        hurried = self.serve("--time-limit", 1)
        self.assert_refused(422, "LimitError: the program has run", hurried, "run", source=ENDLESS)
        cramped = self.serve("--memory-limit", "50MiB")
        self.assert_refused(422, "LimitError", cramped, "run", source='"ink" * 100000000')
        self.assertEqual(cramped.value("1 + 1"), 2)

    def test_a_runaway_disturbs_no_one_else_and_only_its_author_cancels_it(self):
        self.add_account("rita", "reader")
        self.add_account("anna", "annotator")
        self.serve("--time-limit", 100)
        rita, anna = self.sign_in("rita"), self.sign_in("anna")
        runaways = [self.pool.submit(rita, "run", source=ENDLESS, job="spin") for _ in range(6)]
        self.await_workers(4)

        self.assertEqual(anna.gloss(0, "meanwhile")["annotated"], 1)
        self.assertEqual(anna("cancel", job="spin"), {"cancelled": 0})
        self.assertFalse(any(runaway.done() for runaway in runaways))
        self.assertEqual(rita("cancel", job="spin"), {"cancelled": 6})
        for runaway in runaways:
            self.assert_refused(422, "cancelled", runaway.result)
        self.await_workers(0)

    def test_visitors_run_two_each_and_four_together_and_keep_no_one_else_waiting(self):
        visitor = self.serve("--public", "--public-time", 100, "--time-limit", 100, "--behind-proxy")
        owner = self.next_client()

        def spin(count, address):
            request = ("POST", "/api/run", json.dumps({"source": ENDLESS}), {"X-Forwarded-For": address})
            for _ in range(count):
                self.pool.submit(visitor.exchange, *request)

        for count, address, running in ((3, "192.0.2.1", 2), (2, "192.0.2.2", 4), (2, "192.0.2.3", 4)):
            spin(count, address)
            self.await_workers(running)
            self.assertEqual(owner.value("1 + 1"), 2)
            self.await_workers(running)

    def test_a_runaway_that_writes_stores_nothing_and_the_next_writer_gets_a_turn(self):
        ask = self.serve("--time-limit", 6)
        source = f'annotate head {WORDS} set gloss to "lost"\n{ENDLESS}'
        runaway = self.pool.submit(ask, "write", source=source)
        self.await_workers(1)
        time.sleep(0.5)
        ask.gloss(0, "kept")
        self.assert_refused(422, "longer than its 2 s", runaway.result)
        self.assertEqual(ask.value(f"select h.value from h in history gloss of head {WORDS}"), ["kept"])

    def test_stopping_the_server_stops_its_workers(self):
        runaway = self.pool.submit(self.serve("--time-limit", 100), "run", source=ENDLESS)
        self.await_workers(1)
        self.stop(self.server)
        self.assert_refused(422, "cancelled", runaway.result)


if __name__ == "__main__":
    unittest.main()
