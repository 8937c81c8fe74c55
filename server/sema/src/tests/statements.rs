use super::check;

#[test]
fn conditions_are_single_bools() {
    check(
        "frag",
        "#version 330
        void run(int n, bvec2 both) {
            while (bool more = n > 0) { n -= int(more); }
            if (n) {} // error: type-mismatch
            if (n = 1) {} // error: type-mismatch: compare with `==`
            do {} while (both); // error: type-mismatch: any(
        }",
    );
}

#[test]
fn jumps_need_their_place() {
    check(
        "vert",
        "#version 330
        void run(int n) {
            for (;;) switch (n) { case 0: continue; default: break; }
            break; // error: control-flow
            switch (n) { case 0: continue; } // error: control-flow
            discard; // error: control-flow
            return n; // error: type-mismatch
        }
        int give() { return; } // error: type-mismatch",
    );
}

#[test]
fn switches() {
    check(
        "frag",
        "#version 300 es
        void run(int n) {
            switch (1.0) { case 0: break; } // error: type-mismatch
            switch (n) {
                n++; // error: control-flow: must start with
            case 1:
            case 2 - 1: // error: control-flow: already has
            case n: // error: not-constant
            case 3u: // error: type-mismatch
                if (n > 0) { case 4: break; } // error: control-flow
            default: // error: control-flow: needs a statement
            }
        }",
    );
}

#[test]
fn names_end_with_their_scope() {
    check(
        "frag",
        "#version 330
        void run(bool flag) {
            if (flag) int a = 1; else a = 2; // error: unknown-name
            do { bool done = true; } while (done); // error: unknown-name
            int self = self; // error: unknown-name
        }",
    );
}
