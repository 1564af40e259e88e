# Keywords as the library's options.

"""
Lists the methods; or the options of one, or of "data", "compare", "simulate", "study" or "design"; or the "codes".
"""
function catalogue(subject::Union{Nothing,AbstractString} = nothing)
    result = make(Result) do made, failure
        ccall((:caprecap_methods, library), Cint, (Cstring, Ref{Ptr{Cvoid}}, Ref{Ptr{Cvoid}}),
              something(subject, C_NULL), made, failure)
    end
    return subject === nothing ? result.methods : subject == "codes" ? result.codes : result.options
end

function is_repeatable(name::Symbol)
    return any(["data"; "study"; catalogue().name]) do subject
        options = catalogue(subject)
        replace(String(name), '_' => '-') in options.name[options.repeatable]
    end
end

"A vector is a list, or repeats an option that may be repeated."
values_of(name, values::Union{AbstractVector,Tuple}) = is_repeatable(name) ? string.(values) : [join(values, ",")]
values_of(name, ::Nothing) = String[]
values_of(name, value) = [string(value)]

function options_of(keywords)
    options = make(Options) do made, failure
        ccall((:caprecap_options_new, library), Cint, (Ref{Ptr{Cvoid}}, Ref{Ptr{Cvoid}}), made, failure)
    end
    for (name, value) in keywords, text in values_of(name, value)
        attempt() do failure
            ccall((:caprecap_options_set, library), Cint, (Ptr{Cvoid}, Cstring, Cstring, Ref{Ptr{Cvoid}}),
                  options, String(name), text, failure)
        end
    end
    return options
end

is_data_option(setting) = ccall((:caprecap_is_data_option, library), Cint, (Cstring,), String(setting.first)) != 0
