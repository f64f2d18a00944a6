cmake_minimum_required(VERSION 3.22)
project(ExamplePlugin LANGUAGES CXX)

find_package(Thalweg REQUIRED)
thalweg_add_plugin(example example.cpp)
