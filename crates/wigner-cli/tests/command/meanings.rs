//! Text in and around a table that says what its numbers mean, and where results go.

use crate::*;

/// The last column of each row, and standard error.
fn answers(flags: &str, table: &[u8]) -> (Vec<f64>, String) {
    let output = feed(&format!("d --input - {flags}"), table);
    assert_eq!(output.status.code(), Some(0), "{}", text(&output.stderr));
    let last = |row: &str| row.rsplit(',').next().unwrap().parse().unwrap();
    (text(&output.stdout).lines().skip(1).map(last).collect(), text(&output.stderr))
}

#[track_caller]
fn assert_reads(flags: &str, table: &[u8], expected: &[f64]) {
    let (found, warnings) = answers(flags, table);
    let agree =
        found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-6);
    assert!(agree && warnings.is_empty(), "{:?} gave {found:?} {warnings}", String::from_utf8_lossy(table));
}

#[test]
fn doubled_spins_are_read() {
    for heading in ["2J 2M 2K beta", "# 2*j 2*m 2*k theta", "twice_j two_m1 two_m2 angle", "2l 2mp 2m β"] {
        assert_reads("", format!("{heading}\n3 1 1 1.0").as_bytes(), &[0.272449]);
    }
    assert_reads("", b"2j,m,k,theta\n3,1/2,0.5,1", &[0.272449]);
    assert_reads("--twice", b"3 1 1 1.0", &[0.272449]);
    assert_eq!(run("d 3 1 -1 60 --twice --degrees"), run("d 3/2 1/2 -1/2 60deg"));
    assert_refused(feed("d --input - --doubled", b"1.5 1 1 1"), &["line 1", "2j = \"1.5\"", "integer"]);
}

#[test]
fn units_of_the_angle_are_read() {
    for heading in
        ["# l mp m beta(deg)", "# j m k theta (degree)", "J M K THETA[°]", "j m k theta/deg", "j m k θ°"]
    {
        assert_reads("", format!("{heading}\n1 0 0 60").as_bytes(), &[0.5]);
    }
    for sign in [&b"\xf8"[..], b"\xb0", b"\xa1", b"\x81\x8b", b"\xa1\xe3", b"\xa1\xc6", b"\xa2\x58"] {
        assert_reads("", &[b"# j m k theta (", sign, b")\n1 0 0 60"].concat(), &[0.5]);
    }
    for heading in ["# j m k cos(theta)", "j m k cos theta", "j m k cosbeta"] {
        assert_reads("", format!("{heading}\n1 0 0 0.5\n1 0 0 -1").as_bytes(), &[0.5, -1.0]);
    }
    assert_reads("", b"j m k theta/pi\n1 0 0 1/3\n1 0 0 1", &[0.5, -1.0]);
    assert_reads("--degrees", b"angles in degrees\n1 0 0 60\n1 0 0 180deg", &[0.5, -1.0]);
    assert_reads("", b"# j m k theta\n1 0 0 0\n# j m k theta(deg)\n1 0 0 60", &[1.0, 0.5]);
    assert_refused(feed("d --input -", b"# j m k theta (gon)\n1 0 0 60"), &["line 1", "unit", "--degrees"]);
    assert_refused(feed("d --input -", b"j m k cos(theta)\n1 0 0 60"), &["line 2", "\"60\"", "-1 to 1"]);
    assert_refused(feed("d --input - --degrees", b"j m k theta(rad)\n1 0 0 1"), &["line 1", "--degrees"]);
}

#[test]
fn the_first_of_m_and_m_prime_is_the_row() {
    let minus_sine = -0.5_f64.sin();
    for heading in ["j m' m beta", "j m mp beta", "j m1 m2 beta"] {
        assert_reads("", format!("{heading}\n1/2 1/2 -1/2 1").as_bytes(), &[minus_sine]);
    }
    assert_reads("", b"m2 m1 j beta\n-1/2 1/2 1/2 1", &[minus_sine]);
}

#[test]
fn further_columns_do_not_displace_the_plain_ones() {
    assert_reads("", b"l,2j,j,m,mp,k,cos(theta),theta\n7,2,1,0,1,0,0.1,0", &[1.0]);
}

#[test]
fn text_that_may_change_the_meaning_gets_a_warning() {
    for (table, words) in [
        ("Angles in degrees\n1 0 0 60", ["line 1", "--degrees"]),
        ("j,m,k,theta\n# all in deg\n1,0,0,60", ["line 2", "--degrees"]),
        ("j m k theta # degrees\n1 0 0 60", ["line 1", "--degrees"]),
        ("j,m,k,theta,unit\n1,0,0,60,deg", ["line 1", "--degrees"]),
        ("# spins are doubled here, too\nj m k theta\n2 0 0 1", ["line 1", "--twice"]),
        ("# j m n theta\n1 0 0 1", ["line 1", "not taken as a header"]),
        ("Spin1 Zeile Spalte Winkel\n1 0 0 1", ["line 1", "not taken as a header"]),
        ("j m k theta\n# m j k theta\n1 0 0 1", ["line 2", "not taken as a header"]),
    ] {
        let (found, warnings) = answers("", table.as_bytes());
        assert!(
            found.len() == 1 && words.iter().all(|word| warnings.contains(word)),
            "{table:?}: {warnings:?}"
        );
    }
    assert_reads("--radians", b"converted from degrees\n1 0 0 0", &[1.0]);
    assert_reads("", b"Angles in degrees\n1 0 0 60deg", &[0.5]);
}

#[test]
fn quotes_hold_line_breaks_and_marks() {
    for table in [
        "j,m,k,theta,note\n1,0,0,0,\"see\n2,0,0,0.5\n\"",
        "note,j,m,k,theta\n\"run #2, \"\"a\"\"\",1,0,0,\"0\" # last",
        "j, m, k, theta, note\n1, 0, 0, 0, \"a, b\"\n",
        "j,m,k,theta,note\n1,0,0,0,a 5\" disk",
        "\"Title\n2,0,0,0.5\",,\nj,m,k,\"theta\n(deg)\"\n1,0,0,0",
        "\"A stray quote\n\"j\",m,k,theta\n1,0,0,0",
    ] {
        assert_reads("", table.as_bytes(), &[1.0]);
    }
    assert_refused(
        feed("d --input -", b"j,m,k,theta,note\n1,0,0,0,\"a\n2,0,0,1"),
        &["line 2", "never closed"],
    );
    assert_refused(feed("d --input -", b"j,m,k,theta,note\n1,0,0,0,\"a\nb\"\n1,2,0,1"), &["line 4", "m = 2"]);
}

#[test]
fn values_outside_the_matrix_are_zero_on_request() {
    assert_reads("--zero-outside", b"1/2 3/2 1/2 1\n3/2 3/2 1/2 1", &[0.0, -0.639525]);
    assert_eq!(run("d 1 2 0 1 --zero-outside"), "0.0\n");
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_for_an_open_file_keeps_what_the_file_held() {
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink("/dev/stdout", folder.path().join("link")).unwrap();
    let script = r#"echo before > log
        for name in /dev/stdout /proc/self/fd/1 link; do "$0" d 0 0 0 1 --output $name >> log; done
        "$0" d 0 0 0 1 --output /dev/stderr 2>> log
        "$0" d 0 0 0 1 --output /dev/fd/3 3>> log
        cat log"#;
    let mut shell = Command::new("sh");
    let output = shell.args(["-c", script, &program()]).current_dir(&folder).output().unwrap();
    assert_eq!(printed(output), format!("before\n{}", "1.0\n".repeat(5)));
}

/// `script`, from util-linux, supplies the terminal.
#[cfg(target_os = "linux")]
#[test]
fn a_terminal_gets_the_corners_and_progress() {
    let folder = tempfile::tempdir().unwrap();
    let on_terminal = |line: &str| {
        let line = format!("stty cols 120 rows 40; '{}' {line}", program());
        let mut script = Command::new("script");
        script
            .args(["-qec", &line, "/dev/null"])
            .env("TERM", "xterm")
            .current_dir(&folder)
            .stdin(Stdio::null());
        printed(script.output().unwrap())
    };
    let shown = on_terminal("big-d 81/2 0.3 1.1 0.7");
    // The corner is cos(0.55)^81 exp(40.5i).
    assert!(shown.contains("-2.299e-6+8.151e-7i") && shown.contains("--format table"), "{shown}");
    assert!(shown.lines().count() == 9 && shown.lines().all(|line| line.len() <= 120), "{shown}");
    assert_eq!(on_terminal("matrix 81/2 1 --format table").lines().count(), 83);
    assert_eq!(on_terminal("matrix 1 1").replace('\r', ""), run("matrix 1 1"));
    assert!(on_terminal("matrix 400 1 --output d.csv").contains("writing"));
    std::fs::write(folder.path().join("table"), "1,0,0,0.123456789012345678901234567890\n".repeat(120_000))
        .unwrap();
    assert!(on_terminal("d --input table --output d.csv").contains("reading"));
}

#[test]
fn a_skipped_line_with_the_shape_of_a_row_gets_a_warning() {
    let first =
        [" 10.5-10.5-10.5 0.300", "100.5100.5100.5 0.3", "½ ½ -½ 0.3", "nan nan nan 0.3", "NA NA NA 1"];
    let anywhere =
        ["*** *** *** ***", "#N/A,,,0.3", "###,###,###,###", "#SPILL!,,,", "#ÜBERLAUF!;;;", "#1 1 0 0 0.3"];
    let firsts = first.iter().chain(&anywhere).map(|row| (format!("{row}\n1 0 0 0"), "line 1"));
    let later = anywhere.iter().map(|row| (format!("j,m,k,theta\n{row}\n1,0,0,0"), "line 2"));
    let labelled = ["id,j,m,k,theta\n#1,2,1,0,0.5\nb,1,0,0,0", "run j m k theta\n#one 2 1 0 0.5\nb 1 0 0 0"];
    for (table, line) in firsts.chain(later).chain(labelled.map(|table| (table.into(), "line 2"))) {
        let (found, warnings) = answers("", table.as_bytes());
        let is_told =
            warnings.lines().count() == 1 && warnings.contains(line) && warnings.contains("shape of a row");
        assert!(found == [1.0] && is_told, "{table:?}: {warnings:?}");
    }
}

#[test]
fn ordinary_titles_and_comments_stay_quiet() {
    let titles = [
        "Results of run 7",
        "=== Run 7 ===",
        "RUN 7 OF 9",
        "Results,,,",
        "2024-12-01 10:30:00",
        "----- --- --- ---",
        "*****",
    ];
    let comments = [
        "# j = 2",
        "## j = 2",
        "#comment,,,",
        "# 1 0 0 0.3",
        "#1 0 0 0.3",
        "!1,0,0,0.3",
        "#-----,,,",
        "####",
    ];
    for line in titles.iter().chain(&comments) {
        assert_reads("", format!("{line}\nj m k theta\n1 0 0 0").as_bytes(), &[1.0]);
    }
    for line in comments {
        assert_reads("", format!("1 0 0 0\n{line}\n1 0 0 0").as_bytes(), &[1.0, 1.0]);
    }
}

#[test]
fn a_column_of_units_and_an_unknown_doubled_name_are_told() {
    for heading in ["theta_unit", "kind"] {
        let (_, warnings) = answers("", format!("j,m,k,theta,{heading}\n1,0,0,60,deg").as_bytes());
        assert!(warnings.contains("line 2") && warnings.contains("--degrees"), "{warnings}");
    }
    assert_reads("", b"j,m,k,theta,theta_unit\n1,0,0,0,rad", &[1.0]);
    for (table, read_as) in
        [("2I 2M 2K beta\n3 1 1 1.0", "2j, 2m, 2k"), ("I 2M 2K beta\n1.5 1 1 1.0", " j, 2m, 2k")]
    {
        let (found, warnings) = answers("", table.as_bytes());
        assert!((found[0] - 0.272449).abs() < 1e-6 && warnings.contains(read_as), "{found:?} {warnings}");
    }
}
