"""
The size and survival of animal populations, from capture-recapture data: a thin layer over libcaprecap.

    result = Caprecap.fit("voles.csv", "cjs"; phi = "~time")
    result.estimates

Options are keywords, named as on the command line with underscores for hyphens. The library must be where the
system's loader finds it.
"""
module Caprecap

const library = Sys.isapple() ? "libcaprecap.1.dylib" : "libcaprecap.so.1"

"""
The library refused a call. The message names the cause, the place and the remedy. The `code` is stable, and `line`,
`column` and `file` are `missing` where they do not apply.
"""
struct CaprecapError <: Exception
    status::Int
    message::String
    code::String
    line::Union{Missing,Int}
    column::Union{Missing,String}
    file::Union{Missing,String}
end

CaprecapError(status, message) = CaprecapError(status, message, "unclassified", missing, missing, missing)

Base.showerror(io::IO, failure::CaprecapError) = print(io, "CaprecapError: ", failure.message)

"A handle that the garbage collector frees. Passed to `ccall` as itself, it stays alive during the call."
abstract type Handle end

Base.unsafe_convert(::Type{Ptr{Cvoid}}, handle::Handle) = getfield(handle, :pointer)

# A copy of the pointer would dangle once the original is freed.
Base.deepcopy_internal(handle::Handle, ::IdDict) = handle

mutable struct Options <: Handle
    pointer::Ptr{Cvoid}
    Options(pointer::Ptr{Cvoid}) = finalizer(release, new(pointer))
end

mutable struct Builder <: Handle
    pointer::Ptr{Cvoid}
    Builder(pointer::Ptr{Cvoid}) = finalizer(release, new(pointer))
end

"Capture-recapture data, read once for any number of fits."
mutable struct Dataset <: Handle
    pointer::Ptr{Cvoid}
    Dataset(pointer::Ptr{Cvoid}) = finalizer(release, new(pointer))
end

"The result of an analysis. Each table, such as `estimates`, and each single fact, such as `loglik`, is a property."
mutable struct Result <: Handle
    pointer::Ptr{Cvoid}
    Result(pointer::Ptr{Cvoid}) = finalizer(release, new(pointer))
end

free(options::Options) = ccall((:caprecap_options_free, library), Cvoid, (Ptr{Cvoid},), options)
free(builder::Builder) = ccall((:caprecap_builder_free, library), Cvoid, (Ptr{Cvoid},), builder)
free(data::Dataset) = ccall((:caprecap_dataset_free, library), Cvoid, (Ptr{Cvoid},), data)
free(result::Result) = ccall((:caprecap_result_free, library), Cvoid, (Ptr{Cvoid},), result)

"The library refuses a null pointer, so a use after `finalize` is an error and not a crash."
function release(handle::Handle)
    free(handle)
    setfield!(handle, :pointer, C_NULL)
end

text_or_missing(text::Cstring) = text == C_NULL ? missing : unsafe_string(text)

"Runs `call(failure)`, and throws the error that it reports."
function attempt(call)
    failure = Ref{Ptr{Cvoid}}(C_NULL)
    status = call(failure)
    if status != 0
        message = unsafe_string(ccall((:caprecap_error_message, library), Cstring, (Ptr{Cvoid},), failure[]))
        code = unsafe_string(ccall((:caprecap_error_code, library), Cstring, (Ptr{Cvoid},), failure[]))
        line = ccall((:caprecap_error_line, library), Csize_t, (Ptr{Cvoid},), failure[])
        column = text_or_missing(ccall((:caprecap_error_column, library), Cstring, (Ptr{Cvoid},), failure[]))
        file = text_or_missing(ccall((:caprecap_error_file, library), Cstring, (Ptr{Cvoid},), failure[]))
        ccall((:caprecap_error_free, library), Cvoid, (Ptr{Cvoid},), failure[])
        throw(CaprecapError(status, message, code, line == 0 ? missing : Int(line), column, file))
    end
    return nothing
end

"Runs `call(made, failure)`, and gives what it made to the constructor `T`."
function make(call, T)
    made = Ref{Ptr{Cvoid}}(C_NULL)
    attempt(failure -> call(made, failure))
    return T(made[])
end

"The texts that `text_at(index)` gives, up to the first null pointer."
function listed(text_at)
    texts = String[]
    while true
        text = text_at(length(texts))
        text == C_NULL && return texts
        push!(texts, unsafe_string(text))
    end
end

version() = unsafe_string(ccall((:caprecap_version, library), Cstring, ()))

include("results.jl")
include("options.jl")
include("datasets.jl")
include("analyses.jl")

end
