# Datasets, from files, matrices and tables.

"Reads a file in any supported form, or the files of one study, with the data options."
Dataset(path::AbstractString; keywords...) = Dataset([path]; keywords...)

function Dataset(paths::AbstractVector{<:AbstractString}; keywords...)
    options = options_of(keywords)
    return make(Dataset) do made, failure
        ccall((:caprecap_dataset_read_files, library), Cint,
              (Csize_t, Ptr{Cstring}, Ptr{Cvoid}, Ref{Ptr{Cvoid}}, Ref{Ptr{Cvoid}}),
              length(paths), Vector{String}(paths), options, made, failure)
    end
end

"Takes a row for each animal and a column for each occasion: 1 caught, 0 not caught, NaN could not have been caught."
function Dataset(captures::AbstractMatrix{<:Real}; keywords...)
    options = options_of(keywords)
    by_row = Matrix{Cdouble}(permutedims(captures))
    return make(Dataset) do made, failure
        ccall((:caprecap_dataset_from_histories, library), Cint,
              (Csize_t, Csize_t, Ptr{Cdouble}, Ptr{Cdouble}, Csize_t, Ptr{Cdouble}, Ptr{Cvoid}, Ref{Ptr{Cvoid}},
               Ref{Ptr{Cvoid}}),
              size(captures, 1), size(captures, 2), by_row, C_NULL, 0, C_NULL, options, made, failure)
    end
end

"Applies those data options that do not concern a file, such as `group_by`."
function Dataset(source::Dataset; keywords...)
    isempty(keywords) && return source
    options = options_of(keywords)
    return make(Dataset) do made, failure
        ccall((:caprecap_dataset_derive, library), Cint, (Ptr{Cvoid}, Ptr{Cvoid}, Ref{Ptr{Cvoid}}, Ref{Ptr{Cvoid}}),
              source, options, made, failure)
    end
end

"An empty text is a missing value."
cell_of(::Union{Missing,Nothing}) = ""
cell_of(value::Bool) = value ? "1" : "0"
cell_of(value::AbstractFloat) = isnan(value) ? "" : replace(string(value), r"\.0$" => "")
cell_of(value) = string(value)

function Builder(columns::NamedTuple)
    if !all(column -> column isa AbstractVector && length(column) == length(first(columns)), columns)
        throw(ArgumentError("the columns must be vectors of one length"))
    end
    builder = make(Builder) do made, failure
        ccall((:caprecap_builder_new, library), Cint, (Csize_t, Ptr{Cstring}, Ref{Ptr{Cvoid}}, Ref{Ptr{Cvoid}}),
              length(columns), String[String(name) for name in keys(columns)], made, failure)
    end
    for row in zip(columns...)
        attempt() do failure
            ccall((:caprecap_builder_add, library), Cint, (Ptr{Cvoid}, Ptr{Cstring}, Ref{Ptr{Cvoid}}),
                  builder, String[cell_of(value) for value in row], failure)
        end
    end
    return builder
end

"Takes a named tuple of vectors, with the columns that a file would have."
function Dataset(columns::NamedTuple; keywords...)
    builder, options = Builder(columns), options_of(keywords)
    return make(Dataset) do made, failure
        ccall((:caprecap_dataset_from_builder, library), Cint,
              (Ptr{Cvoid}, Ptr{Cvoid}, Ref{Ptr{Cvoid}}, Ref{Ptr{Cvoid}}), builder, options, made, failure)
    end
end

function Base.show(io::IO, data::Dataset)
    occasions = ccall((:caprecap_dataset_occasion_count, library), Csize_t, (Ptr{Cvoid},), data)
    print(io, "Caprecap.Dataset of ", occasions, " occasions")
end
