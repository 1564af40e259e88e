using Caprecap
using Test

const examples = joinpath(@__DIR__, "..", "..", "..", "examples", "data")

@testset "Chapman's estimate is that of its formula" begin
    result = Caprecap.fit(nothing, "chapman"; marked = 100, caught = 50, recaptured = 10)
    @test result.estimates.estimate[1] ≈ 101 * 51 / 11 - 1
    @test ismissing(result.estimates.occasion[1])
    @test result.method == "chapman"
end

# Only the repository's own checks have the command.
haskey(ENV, "CAPRECAP_ROOT") && @testset "the numbers are those of the command" begin
    path = joinpath(examples, "field-log.csv")
    command = joinpath(ENV["CAPRECAP_ROOT"], "build", "caprecap")
    words = split("--by month --group-by sex --phi ~group+mass --p ~time --json")
    expected = Caprecap.from_json(read(pipeline(`$command fit cjs $path $words`, stderr = devnull), String))
    options = (by = :month, group_by = :sex, phi = "~group+mass", p = "~time")
    result = @test_logs (:warn,) match_mode = :any Caprecap.fit(path, "cjs"; options...)
    @test result.estimates.estimate ≈ expected.estimates.estimate rtol = 1e-9
    @test result.estimates.se ≈ expected.estimates.se rtol = 1e-9
end

@testset "a matrix is read row by row" begin
    result = @test_logs (:warn, r"recaptures") Caprecap.fit([1 1; 1 0; 1 0; 0 1; 1 1], "petersen")
    @test result.estimates.estimate[1] ≈ 4 * 3 / 2
end

@testset "options reach the data and the method" begin
    result = Caprecap.fit(joinpath(examples, "open-histories.csv"), "cjs"; group_by = "sex", phi = "~group")
    @test result.parameters == 3
    @test Set(result.estimates.group) == Set(["F", "M"])
end

@testset "a table of columns gives the fit of its file" begin
    path = joinpath(examples, "open-histories.csv")
    rows = split.(readlines(path)[2:end], ",")
    columns = (ch = first.(rows), sex = Symbol.(getindex.(rows, 2)), mass = parse.(Float64, last.(rows)))
    expected = Caprecap.fit(path, "cjs"; phi = "~sex+mass")
    @test Caprecap.fit(columns, "cjs"; phi = "~sex+mass").loglik == expected.loglik
    tally = (caught = [100.0, 50.0], recaptured = [missing, 10])
    @test Caprecap.fit(tally, "petersen").estimates.estimate[1] ≈ 100 * 50 / 10
    @test_throws ArgumentError Caprecap.Dataset((ch = ["10", "11"], freq = [1]))
end

@testset "a vector is a list, or repeats its option" begin
    columns = (ch = repeat(["11", "10", "01"], 40), sex = repeat(["F", "M"], 60), site = repeat(["a", "b"], inner = 60))
    grouped = Caprecap.fit(Caprecap.Dataset(columns), "petersen"; group_by = ["sex", "site"])
    @test length(unique(skipmissing(grouped.estimates.group))) == 4
    fixed = Caprecap.fit(joinpath(examples, "open-histories.csv"), "cjs"; fix = ["p[2]=0.5", "p[3]=0.6"])
    @test fixed.estimates.estimate[fixed.estimates.status .== "fixed"] == [0.5, 0.6]
end

@testset "a handle is freed once, and never used afterwards" begin
    data = Caprecap.Dataset(joinpath(examples, "batch.csv"))
    result = Caprecap.fit(data, "batch")
    @test deepcopy(result) === result
    foreach(finalize, [data, result])
    @test_throws Caprecap.CaprecapError Caprecap.fit(data, "batch")
    @test_throws ArgumentError result.loglik
end

@testset "a result outlives its dataset, and can be stored" begin
    result = Caprecap.fit(Caprecap.simulate(size = 500, occasion_count = 6, phi = 0.8, p = 0.5), "batch")
    GC.gc()
    @test Caprecap.from_json(Caprecap.to_json(result)).loglik == result.loglik
    @test startswith(repr(MIME("image/svg+xml"), Caprecap.plot(result)), "<svg")
    @test occursin("survival", repr(MIME("text/plain"), result))
end

@testset "models are compared and studied" begin
    ranked = Caprecap.compare(joinpath(examples, "batch.csv"); fit = ["batch", "batch --phi ~time"])
    @test sum(ranked.models.weight) ≈ 1
    studied = Caprecap.study(size = 500, occasion_count = 5, phi = 0.8, p = 0.5, fit = "cjs", replicates = 5)
    @test "phi" in studied.summary.name
end

@testset "an error is an exception" begin
    @test_throws Caprecap.CaprecapError Caprecap.fit(joinpath(examples, "batch.csv"), "bach")
    @test_throws Caprecap.CaprecapError Caprecap.Dataset("no such file")
end

@testset "faults have codes and places, and a check lists them all" begin
    captures = (id = ["007", missing, "+", "007", "+"], year = [2020, 2020, 2021, 2021, missing])
    found = Caprecap.check(captures).diagnostics
    @test (found.line, found.column) == ([2, 5], ["id", "year"])
    failure = try
        Caprecap.Dataset(captures)
    catch thrown
        thrown
    end
    @test (failure.code, failure.line, failure.column) == ("missing-value", 2, "id")
    @test failure.code in Caprecap.catalogue("codes").code
    @test Caprecap.check([1 NaN 1; 1 0.5 1]).diagnostics.line == [2]
    @test Caprecap.check(joinpath(examples, "batch.csv")).error_count == 0
    @test Caprecap.animals(map(column -> column[[1, 3, 4]], captures)).id == ["007", "+"]
end

@testset "several files are one study" begin
    paths = joinpath.(mktempdir(), ["2020.csv", "2021.csv"])
    write.(paths, ["tag\na\nb\nc\n", "Tag\na\nd\n"])
    result = @test_logs (:warn, r"recaptures") Caprecap.fit(paths, "petersen"; when = "file")
    @test result.estimates.estimate[1] ≈ 3 * 2 / 1
    @test Caprecap.check(paths; when = "file").error_count == 0
end

@testset "states, fates and nests" begin
    moves = Caprecap.fit((ch = ["AA", "AB", "BB", "BA", "A0"], freq = [30, 10, 20, 20, 20]), "multistate"; fix = "p=1")
    rows = moves.estimates
    @test rows.estimate[isequal.(rows.state, "A") .& isequal.(rows.to, "B")] ≈ [0.25] atol = 1e-6
    fates = Caprecap.fit((ch = ["1010", "1011", "1100"], freq = [30, 10, 10]), "known-fate")
    @test fates.estimates.estimate[1] ≈ 70 / 90 atol = 1e-6
    nests = (FirstFound = [1, 2], LastPresent = [9, 6], LastChecked = [9, 7], Fate = [0, 1], Freq = [20, 10])
    @test Caprecap.fit(nests, "nest").estimates.estimate[1] ≈ 200 / 210 atol = 1e-6
end
