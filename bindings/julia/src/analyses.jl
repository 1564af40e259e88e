# Fitting, comparing, checking and simulating.

"Reads the data with those options that concern them, as the subject needs, and returns the others."
function data_and_options(source, subject, keywords)
    settings = collect(keywords)
    options = options_of(filter(!is_data_option, settings))
    coding = ccall((:caprecap_coding, library), Cstring, (Cstring, Ptr{Cvoid}), subject, options)
    implied = coding == C_NULL || source isa Dataset ? (;) : (coding = unsafe_string(coding),)
    return Dataset(source; implied..., filter(is_data_option, settings)...), options
end
data_and_options(::Nothing, subject, keywords) = (C_NULL, options_of(keywords))

"The result of a new analysis, whose warnings are logged."
function announce(pointer::Ptr{Cvoid})
    result = Result(pointer)
    for (message, code) in zip(result.diagnostics.message, result.diagnostics.code)
        @warn message code
    end
    return result
end

"Fits a method to whatever `Dataset` takes; or to `nothing`, given `marked`, `caught` and `recaptured`."
function fit(source, method::AbstractString; keywords...)
    data, options = data_and_options(source, method, keywords)
    return make(announce) do made, failure
        ccall((:caprecap_fit, library), Cint, (Ptr{Cvoid}, Cstring, Ptr{Cvoid}, Ref{Ptr{Cvoid}}, Ref{Ptr{Cvoid}}),
              data, method, options, made, failure)
    end
end

"Ranks and averages the models of a `family`, or those that `fit` lists."
function compare(source; keywords...)
    data, options = data_and_options(source, "compare", keywords)
    return make(announce) do made, failure
        ccall((:caprecap_compare, library), Cint, (Ptr{Cvoid}, Ptr{Cvoid}, Ref{Ptr{Cvoid}}, Ref{Ptr{Cvoid}}),
              data, options, made, failure)
    end
end

"Reads a file, a table or a matrix on past its faults, and lists them in `diagnostics`. `error_count` counts them."
check(path::AbstractString; keywords...) = check([path]; keywords...)

function check(paths::AbstractVector{<:AbstractString}; keywords...)
    options = options_of(keywords)
    return make(Result) do made, failure
        ccall((:caprecap_check_files, library), Cint,
              (Csize_t, Ptr{Cstring}, Ptr{Cvoid}, Ref{Ptr{Cvoid}}, Ref{Ptr{Cvoid}}),
              length(paths), Vector{String}(paths), options, made, failure)
    end
end

function check(columns::NamedTuple; keywords...)
    builder, options = Builder(columns), options_of(keywords)
    return make(Result) do made, failure
        ccall((:caprecap_check_builder, library), Cint, (Ptr{Cvoid}, Ptr{Cvoid}, Ref{Ptr{Cvoid}}, Ref{Ptr{Cvoid}}),
              builder, options, made, failure)
    end
end

function check(captures::AbstractMatrix{<:Real}; keywords...)
    symbol(value) = isnan(value) ? "." : value in 0:9 ? string(Int(value)) : "?"
    return check((ch = [join(symbol.(row)) for row in eachrow(captures)],); keywords...)
end

"A table of the animals, each with its id, history and line."
function animals(source; keywords...)
    data, options = Dataset(source; keywords...), options_of(pairs((to = "animals",)))
    result = make(announce) do made, failure
        ccall((:caprecap_convert, library), Cint, (Ptr{Cvoid}, Ptr{Cvoid}, Ref{Ptr{Cvoid}}, Ref{Ptr{Cvoid}}),
              data, options, made, failure)
    end
    return result.animals
end

"Draws a `Dataset` from a scenario."
function simulate(; keywords...)
    options = options_of(keywords)
    return make(Dataset) do made, failure
        ccall((:caprecap_simulate, library), Cint, (Ptr{Cvoid}, Ref{Ptr{Cvoid}}, Ptr{Ptr{Cvoid}}, Ref{Ptr{Cvoid}}),
              options, made, C_NULL, failure)
    end
end

"Fits the methods that `fit` lists to many datasets from a scenario, and gives their bias and coverage in `summary`."
function study(; keywords...)
    options = options_of(keywords)
    return make(announce) do made, failure
        ccall((:caprecap_study, library), Cint, (Ptr{Cvoid}, Csize_t, Ptr{Cvoid}, Ref{Ptr{Cvoid}}, Ref{Ptr{Cvoid}}),
              C_NULL, 0, options, made, failure)
    end
end
