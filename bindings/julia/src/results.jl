# What a result gives: tables as named tuples of vectors, single facts, text and plots.

const TYPE_INTEGER = 2
const TYPE_BOOLEAN = 3
const TYPE_TEXT = 4

"Only a column with a gap allows `missing`, so that the others can index and compute as usual."
column_with(T, cells) = any(ismissing, cells) ? Vector{Union{Missing,T}}(cells) : Vector{T}(cells)

function column_of(table::Ptr{Cvoid}, name::String)
    rows = Int(ccall((:caprecap_table_row_count, library), Csize_t, (Ptr{Cvoid},), table))
    kind = ccall((:caprecap_table_column_type, library), Cint, (Ptr{Cvoid}, Cstring), table, name)
    if kind == TYPE_TEXT
        texts = ccall((:caprecap_table_texts, library), Ptr{Cstring}, (Ptr{Cvoid}, Cstring), table, name)
        cells = [unsafe_load(texts, row) for row in 1:rows]
        return column_with(String, Any[text_or_missing(cell) for cell in cells])
    end
    numbers = ccall((:caprecap_table_numbers, library), Ptr{Cdouble}, (Ptr{Cvoid}, Cstring), table, name)
    cells = [unsafe_load(numbers, row) for row in 1:rows]
    whole = kind == TYPE_INTEGER && !any(cell -> abs(cell) >= 2.0^63, cells)
    T = whole ? Int64 : kind == TYPE_BOOLEAN ? Bool : Float64
    return column_with(T, Any[isnan(cell) ? missing : cell for cell in cells])
end

"The table of this name, or `nothing`."
function table_of(result::Result, name::String)
    GC.@preserve result begin
        table = ccall((:caprecap_result_table, library), Ptr{Cvoid}, (Ptr{Cvoid}, Cstring), result, name)
        columns = listed() do index
            ccall((:caprecap_table_column_name, library), Cstring, (Ptr{Cvoid}, Csize_t), table, index)
        end
        table == C_NULL ? nothing : (; (Symbol(column) => column_of(table, column) for column in columns)...)
    end
end

function table_names(result::Result)
    GC.@preserve result begin
        listed(index -> ccall((:caprecap_result_table_name, library), Cstring, (Ptr{Cvoid}, Csize_t), result, index))
    end
end

function warnings_of(result::Result)
    GC.@preserve result begin
        listed(index -> ccall((:caprecap_result_warning, library), Cstring, (Ptr{Cvoid}, Csize_t), result, index))
    end
end

function Base.propertynames(result::Result)
    return (Symbol.(table_names(result))..., keys(table_of(result, "info"))..., :warnings)
end

function Base.getproperty(result::Result, name::Symbol)
    name == :warnings && return warnings_of(result)
    table = table_of(result, String(name))
    table === nothing || return table
    info = table_of(result, "info")
    info === nothing && throw(ArgumentError("the result has been finalized"))
    haskey(info, name) || throw(KeyError(name))
    return info[name][1]
end

function take_text(pointer::Ptr{Cvoid})
    text = unsafe_string(Ptr{UInt8}(pointer))
    ccall((:caprecap_text_free, library), Cvoid, (Ptr{Cvoid},), pointer)
    return text
end

"The whole result as JSON, the form in which to store it."
function to_json(result::Result)
    return make(take_text) do made, failure
        ccall((:caprecap_result_to_json, library), Cint, (Ptr{Cvoid}, Ref{Ptr{Cvoid}}, Ref{Ptr{Cvoid}}),
              result, made, failure)
    end
end

"Reads what `to_json` or the command's `--json` wrote."
function from_json(json::AbstractString)
    return make(Result) do made, failure
        ccall((:caprecap_result_from_json, library), Cint, (Cstring, Ref{Ptr{Cvoid}}, Ref{Ptr{Cvoid}}),
              json, made, failure)
    end
end

"A picture, which a notebook shows inline."
struct Plot
    svg::String
end

Base.show(io::IO, ::MIME"image/svg+xml", picture::Plot) = print(io, picture.svg)
Base.show(io::IO, ::Plot) = print(io, "Caprecap.Plot; its field svg holds the picture")

"Draws the plot of this name; by default the most telling one."
function plot(result::Result, name::Union{Nothing,AbstractString} = nothing)
    return make(Plot ∘ take_text) do made, failure
        ccall((:caprecap_result_to_svg, library), Cint, (Ptr{Cvoid}, Cstring, Ref{Ptr{Cvoid}}, Ref{Ptr{Cvoid}}),
              result, something(name, C_NULL), made, failure)
    end
end

function Base.show(io::IO, ::MIME"text/plain", result::Result)
    text = make(take_text) do made, failure
        ccall((:caprecap_result_to_text, library), Cint, (Ptr{Cvoid}, Ref{Ptr{Cvoid}}, Ref{Ptr{Cvoid}}),
              result, made, failure)
    end
    print(io, chomp(text))
end
