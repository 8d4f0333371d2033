fn main() -> std::process::ExitCode {
    karman::run()
}
