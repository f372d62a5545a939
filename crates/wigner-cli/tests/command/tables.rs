//! `wigner d --input`.

use crate::*;

const PLAIN: &str = "j,m,k,theta\n1,0,0,0.001\n1.5,-0.5,1.5,-2.25\n";

fn answers(input: &[u8]) -> String {
    printed(feed("d --input -", input))
}

#[test]
fn rows_are_answered_in_order() {
    let rows = answers(b"2,0,0,0\n1,0,0,0.001\n2,1,0,0");
    let rows: Vec<_> = rows.lines().collect();
    assert_eq!([rows[0], rows[1], rows[3]], ["j,m,k,theta,d", "2,0,0,0.0,1.0", "2,1,0,0.0,0.0"]);
    assert!(
        (rows[2].strip_prefix("1,0,0,0.001,").unwrap().parse::<f64>().unwrap() - 0.001_f64.cos()).abs()
            < 3e-16
    );
    assert_eq!(answers(b"j,m,k,theta\n"), "j,m,k,theta,d\n");
}

#[test]
fn tables_are_read_as_people_save_them() {
    let expected = answers(PLAIN.as_bytes());
    for table in [
        "1,0,0,1e-3\n3/2,-1/2,3/2,-2.25",
        "J;M;K;Theta\r\n1;0;0;0,001\r\n;;;\r\n1,5;-0,5;1,5;-2,25;\r\n",
        "sep=;\n1;0;0;0,001\n1,5;-0,5;1,5;-2,25",
        "\u{feff}theta\tk\tj\tm\r0.001\t0\t1\t0\r\r-2.25\t1.5\t1.5\t\u{2212}0.5\r",
        " Run 7: values of j and m\n\n   1   0   0  1.0D-3\n ! next\n 1.5 -.5 1.5 -0.225d+01 # last\n",
        "1 0 0 0,001\n1,5 -0,5 1,5 -2,25",
        "# theta j m k\n1e-3,1,0,0\n#9,9,9,9\n-2.25,1.5,-0.5,1.5",
        "2024 12 01\n,\"j\",\"m\",\"k\",\"θ (rad)\",note\n0,1,0,0,\"0,001\",\"a, b\"\n1,1.5,-0.5,1.5,-2.25\n",
        "| j | m | k | theta |\n|---|---|---|---|\n| 1 | 0 | 0 | 0.001 |\n| 1.5 | -0.5 | 1.5 | -2.25 |",
        "j,m,k,theta\n1,0,0,0.001\nm,j,k,theta\n-0.5,1.5,1.5,-2.25\n\u{1a}",
        "# columns: k j m theta\n0 1 0 0.001\n1.5 1.5 -0.5 -2.25",
        "Table of m, j, k, theta\n0,1,0,0.001\n-0.5,1.5,1.5,-2.25\n```",
        &expected,
    ] {
        assert_eq!(answers(table.as_bytes()), expected, "{table:?}");
    }
    for mark in ["", "\u{feff}"] {
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(
                answers(&format!("{mark}{PLAIN}").encode_utf16().flat_map(bytes).collect::<Vec<_>>()),
                expected
            );
        }
    }
    assert_eq!(answers(&[b"Donn\xe9es\n", PLAIN.as_bytes()].concat()), expected);
    assert_eq!(answers(b"j m k theta (deg)\n1 0 0 30"), answers(b"1,0,0,30deg"));
}

#[test]
fn an_unreadable_row_gets_its_line_and_the_cause() {
    for (table, words) in [
        ("j,m,k,theta\n\n1,0,x,0.3", &["line 3: k: ", "\"x\""][..]),
        ("x,0,0,0.3\n1,0,0,0.3", &["line 1", "\"x\""]),
        ("1,0,0\n1,0,0,0.3", &["line 1", "3 fields"]),
        ("1,0,0,0.3\n1,0,0,0,3", &["line 2", "5 fields"]),
        ("1,0,0,0.3\r\n1,2,0,0.3", &["line 2", "m = 2"]),
        ("1,0,0,0.3\nTotal", &["line 2", "Total"]),
        ("1,0,0,nan", &["line 1", "nan", "finite"]),
        ("1,0,0,0.3\n#VALUE!,0,0,0.3", &["line 2", "#VALUE!"]),
        ("1.000;0;0;0,3", &["line 1", "1.000", "ambiguous"]),
        ("\"1,000\",0,0,0.3", &["line 1", "1,000"]),
        ("m,j,n,theta\n0,1,0,0.3", &["line 1", "named k"]),
        ("", &["no table"]),
        ("PK\x03\x04\0\0 a workbook, not a table", &["not text"]),
    ] {
        assert_refused(feed("d --input -", table.as_bytes()), words);
    }
}

#[test]
fn the_form_of_a_table_is_settled_once() {
    for (table, plain) in [
        ("# j m k theta\n# sorted by j, k, m, theta\n2 1 0 0.5", "2,1,0,0.5"),
        ("name,j,m,k,theta\nrun #3,2,1,0,0.5", "2,1,0,0.5"),
        ("J M1 M2 Winkel\n1 0 0 60deg", "1,0,0,60deg"),
    ] {
        assert_eq!(
            text(&feed("d --input -", table.as_bytes()).stdout),
            answers(plain.as_bytes()),
            "{table:?}"
        );
    }
}

#[test]
fn no_row_is_tried_a_second_way() {
    for (table, line) in [
        ("id,j,m,k,theta,note\n101,2,1,0,,\n102,2,1,1,0.5,", "line 2"),
        ("j,m,k,theta/pi\n1,0,0,0.5\n1,0,0,", "line 3"),
        ("1,000\t0\t0\t0.5", "line 1"),
        ("1.000;0;0;1\n2;0;0;0,5", "line 1"),
        ("1,0,0,0.3\n#N/A,#N/A,#N/A,0.4", "line 2"),
        ("1,0,0,0.3\n####,0,0,0.4", "line 2"),
        ("2-Jan,2-Jan,2-Jan,0.3\n1,0,0,0.3", "line 1"),
        ("j\tm\tk\ttheta\tnote\n1\t0\t0\t0.5 mrad\ta", "line 2"),
    ] {
        assert_refused(feed("d --input -", table.as_bytes()), &[line]);
    }
}

#[test]
fn what_may_change_the_meaning_gets_a_warning() {
    for table in ["# j, m, k, theta in degrees\nj,m,k,theta\n2,1,0,30", "l,m,mp,beta,k\n2,1,0,0.5,1"] {
        assert!(
            text(&feed("d --input -", table.as_bytes()).stderr).starts_with("warning: line 1"),
            "{table:?}"
        );
    }
}

#[test]
fn ditto_marks_swallow_no_row() {
    for table in [
        "j,m,k,theta,note\n1,0,0,0.1,warm\n1,0,0,0.2,\"\n1,0,0,0.3,\"\n",
        "note;j;m;k;theta\nwarm;1;0;0;0,1\n\";1;0;0;0,2\n\";1;0;0;0,3\n",
        "j m note k theta\n1 0 warm 0 0.1\n1 0 \" 0 0.2\n1 0 \" 0 0.3\n",
    ] {
        assert_refused(feed("d --input -", table.as_bytes()), &["line 3", "quote"]);
    }
    assert_eq!(answers(b"j,m,k,theta,note\n1,0,0,0.2,\"two\nlines, 3\"\n"), answers(b"1,0,0,0.2"));
}

#[test]
fn a_row_that_may_be_shifted_or_lost_gets_a_warning() {
    for (table, warning) in [
        ("j,m,k,theta,weight\n2,1,1,0.5,3\n2,1,1,3", "line 3: \"2,1,1,3\" has 4 fields, and not 5"),
        ("j,m,k,theta,weight\n2,1,1,3", "line 2: \"2,1,1,3\" has 4 fields, and not 5"),
        ("j,m,k,theta,note\n2,1,1,0.5,\n2,1,1,0,5,", "line 3: \"2,1,1,0,5,\" has 6 fields, and not 5"),
        ("3\n2,1,0,0.3", "line 1: \"3\" was skipped"),
        ("2:1:0:0.3\n2,1,0,0.3", "line 1: \"2:1:0:0.3\" was skipped"),
    ] {
        let message = text(&feed("d --input -", table.as_bytes()).stderr);
        assert!(message.starts_with(&format!("warning: {warning}")), "{table:?}: {message}");
    }
    assert_eq!(answers(b"j,m,k,theta,weight\n2,1,1,3,\n2,1,1,3,7"), answers(b"2,1,1,3\n2,1,1,3"));
}
