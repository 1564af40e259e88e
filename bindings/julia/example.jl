# From the top of the repository: LD_LIBRARY_PATH=build/src julia --project=bindings/julia bindings/julia/example.jl
using Caprecap

examples = joinpath(@__DIR__, "..", "..", "examples", "data")

result = Caprecap.fit(joinpath(examples, "batch.csv"), "batch")
display(result)

estimates = result.estimates
println("Abundance by occasion: ", estimates.estimate[estimates.name .== "N"])

data = Caprecap.Dataset(joinpath(examples, "open-histories.csv"); group_by = "sex")
display(Caprecap.compare(data; fit = ["cjs", "cjs --phi ~group", "cjs --phi ~time"]))
