from rotaframe import Vector
from rotaframe.frames import ENU_FROM_NED, FLU_FROM_FRD, FLU_FROM_OPTICAL, OPTICAL_FROM_OPENGL

X, Y, Z = Vector(1, 0, 0), Vector(0, 1, 0), Vector(0, 0, 1)


def images(rotation):
    return [rotation @ axis for axis in (X, Y, Z)]


def test_north_east_down():
    east, north, up = X, Y, Z
    assert images(ENU_FROM_NED) == [north, east, -up]


def test_body_and_camera_frames():
    forward, left, up = X, Y, Z
    assert images(FLU_FROM_FRD) == [forward, -left, -up]
    assert images(FLU_FROM_OPTICAL) == [-left, -up, forward]
    assert images(FLU_FROM_OPTICAL @ OPTICAL_FROM_OPENGL) == [-left, up, -forward]


def test_products_of_the_constants_stay_exact():
    assert images(FLU_FROM_FRD.inverse() @ FLU_FROM_OPTICAL) == [Y, Z, X]
