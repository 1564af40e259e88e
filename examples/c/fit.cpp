// The C interface from C++11: smart pointers own the handles, and errors become exceptions.
#include <caprecap/caprecap.h>

#include <iostream>
#include <memory>
#include <stdexcept>

namespace
{

template <typename Handle> using Owned = std::unique_ptr<Handle, void (*)(Handle *)>;

// Calls a function whose last two arguments receive a new handle and an error.
template <typename Handle, typename Function, typename... Arguments>
Owned<Handle> make(void (*free)(Handle *), Function function, Arguments... arguments)
{
    Handle *made = nullptr;
    caprecap_error *error = nullptr;

    if (function(arguments..., &made, &error) != CAPRECAP_OK) {
        const Owned<caprecap_error> owned(error, caprecap_error_free);
        throw std::runtime_error(caprecap_error_message(error));
    }
    return Owned<Handle>(made, free);
}

} // namespace

int main(int count, char **words)
{
    try {
        const char *path = count > 1 ? words[1] : "batch.csv";
        const auto data = make(caprecap_dataset_free, caprecap_dataset_read, path, nullptr);
        const auto fit = make(caprecap_result_free, caprecap_fit, data.get(), "batch", nullptr);
        std::cout << make(caprecap_text_free, caprecap_result_to_text, fit.get()).get();
    } catch (const std::exception &failure) {
        std::cerr << failure.what() << '\n';
        return 1;
    }
    return 0;
}
